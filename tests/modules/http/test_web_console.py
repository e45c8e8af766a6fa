"""The web console, in headless Chromium."""

import pytest
from browser import Browser

from support.machine import until

# ZZSA, a stand-alone utility, comes with Debian's hercules package.
CONFIGURATION = """ARCHMODE ESA/390
MAINSIZE 16
OSTAILOR QUIET
000C 3505 /usr/share/hercules/zzsacard.bin ebcdic
000E 1403 paper
0700 3270
HTTPPORT 0
"""


@pytest.fixture(scope="module")
def chromium(tmp_path_factory):
    with Browser(tmp_path_factory.mktemp("profile")) as browser:
        yield browser


@pytest.fixture
def machine(start):
    return start(CONFIGURATION)


@pytest.fixture
def page(machine, chromium):
    chromium.call("Page.navigate", url=machine.wait_for(r"listening on (http://\S+/)")[1])
    chromium.wait_for("#summary", "ESA/390")
    yield chromium
    assert not chromium.script_errors
    chromium.call("Page.navigate", url="about:blank")


def fill(page, selector, text):
    page.click(selector)
    page.press(*text, "Enter")


def test_zzsa_on_the_3270_in_the_page(machine, page):
    page.click("a[href='#terminal']")
    page.wait_for("#terminal-switch", "Connect")
    page.click("#terminal-switch")
    page.wait_for("#terminal-screen", "Device 0:0700")
    fill(page, "#ipl input", "00c")
    page.wait_for("#state", "waiting")
    page.click("#terminal-screen")
    for keys, shown in [
        (["Enter"], "Password"),
        ([*"ZZSECRET", "Enter"], "ListDev"),
        (["0", "Enter"], "0700"),
        (["F3"], "ListDev"),
    ]:
        page.press("Escape", *keys)
        page.wait_for("#terminal-screen", shown)
    page.click("#terminal-switch")
    machine.wait_for("HHC01022I 0:0700")


def test_modules_are_loaded_and_unloaded(page):
    page.click("a[href='#modules']")
    page.wait_for("#module-rows", "kernel")
    fill(page, "#module-form input", "hao")
    page.wait_for("#module-rows tr:last-child", "The automatic operator")
    page.click("#module-rows tr:last-child button")
    until("unloading", lambda: "automatic operator" not in page.text_of("#module-rows"))


def test_every_page_shows_the_machine_and_text_stays_text(machine, page):
    markup = "<img src=x onerror=alert(1)>"
    fill(page, "#command", f"msgnoh * {markup}")
    page.wait_for("#log-lines div:last-child", markup)
    machine.command(f"devinit e '{markup}'")
    (machine.folder / markup).write_text(f"printed {markup}\n")
    machine.command("gpr 9=FEED")
    machine.write(0, "LOW CORE".encode("cp037"))
    for name, selector, text in [
        ("cpus", "#cpu-cards", "9 0000FEED"),
        ("storage", "#storage-dump", "LOW CORE"),
        ("devices", "#device-rows", markup),
        ("printer", "#printout", f"printed {markup}"),
    ]:
        page.click(f"a[href='#{name}']")
        page.wait_for(selector, text)
    assert page.evaluate("document.querySelectorAll('main img').length") == 0
