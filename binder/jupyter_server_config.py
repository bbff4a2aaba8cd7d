"""Free the kernel of a dashboard that was reloaded or closed. `postBuild` puts this file where Jupyter reads it."""


def set_cookie(request, notebook, cwd):
    # Reading the token sets the cookie without which a page that closes may not end its kernel.
    _ = request.xsrf_token


c = get_config()  # noqa: F821 (Jupyter provides it)
c.VoilaConfiguration.prelaunch_hook = set_cookie
# A tab that goes without a word leaves a kernel with no connection. A lesson's kernel ends in the same way.
c.MappingKernelManager.cull_idle_timeout = 45
c.MappingKernelManager.cull_interval = 10
c.MappingKernelManager.cull_connected = False
