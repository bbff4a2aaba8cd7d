"""An explorer driven from Python, as its page would drive it."""

import re
from html import unescape


def part(app, name):
    return next(each for each in app.children[1].children if each.name == name)


def html(app, *names):
    """Of the panels on show, or of those named, once their work is done."""
    parts = [part(app, name) for name in names] or [each for each in app.children[1].children if each.shown]
    for each in parts:
        _ = each.result
    return "".join(each.controls + each.status + each.html for each in parts)


def words(app, *names):
    return unescape(re.sub("<[^>]*>", "", html(app, *names)))


def enter(app, name, field, value):
    assert f'data-set="{field}"' in html(app, name)
    part(app, name).act("set", field, value)


def click(app, name, action):
    assert f'data-act="{action}"' in html(app, name)
    part(app, name).act(*action.split(":"))
