import asyncio
from types import SimpleNamespace

from jupyter_server.services.kernels.kernelmanager import AsyncMappingKernelManager

from pwexplore.cli import serve


def test_a_kernel_waits_for_its_page_to_load(monkeypatch):
    kernels, clock, ended = serve._Kernels(), SimpleNamespace(monotonic=lambda: 1), []

    async def start(self, kernel_id, env):
        return kernel_id

    async def cull(self, kernel_id):
        ended.append(kernel_id)

    def ended_at(seconds):
        """The kernels that Jupyter may end, if they are idle."""
        ended.clear()
        clock.monotonic = lambda: seconds
        for kernel in ("first", "spare"):
            asyncio.run(kernels.cull_kernel_if_idle(kernel))
        return ended

    monkeypatch.setattr(serve, "time", clock)
    monkeypatch.setattr(AsyncMappingKernelManager, "start_kernel", start)
    monkeypatch.setattr(AsyncMappingKernelManager, "cull_kernel_if_idle", cull)
    for kernel in ("first", "spare"):
        asyncio.run(kernels.start_kernel(kernel_id=kernel, env={"VOILA_PREHEAT": "True"}))
    assert ended_at(60) == []
    kernels.notify_connect("first")
    assert ended_at(61) == ["first"]
    clock.monotonic = lambda: 1000
    kernels.expect_page()
    assert ended_at(1100) == ["first"]
    assert ended_at(1130) == ["first", "spare"]
