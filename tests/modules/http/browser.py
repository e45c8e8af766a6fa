"""Headless Chromium, driven through its DevTools pipe. It can reach 127.0.0.1 and nothing else."""

import json
import subprocess
from pathlib import Path
from typing import Any

from support.machine import Transcript, until
from support.terminals import Client

FLAGS = [
    "--headless",
    "--no-sandbox",
    "--disable-gpu",
    "--disable-background-networking",
    "--disable-component-update",
    "--no-first-run",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--remote-debugging-pipe",
]


class Browser(Client):
    def __init__(self, profile: Path) -> None:
        # The pipe is descriptors 3 and 4.
        launch = ["sh", "-c", 'exec chromium "$@" 3<&0 4>&1 >/dev/null 2>&1', "sh"]
        self.process = subprocess.Popen(
            [*launch, *FLAGS, f"--user-data-dir={profile}", "about:blank"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        )
        assert self.process.stdout
        self._messages = Transcript(self.process.stdout)
        self._serial = 0
        self._session: dict[str, str] = {}
        target = self.call("Target.createTarget", url="about:blank")
        self._session = self.call("Target.attachToTarget", **target, flatten=True)
        self.call("Runtime.enable")

    def call(self, method: str, **parameters: object) -> Any:
        assert self.process.stdin
        self._serial += 1
        message = {"id": self._serial, "method": method, "params": parameters, **self._session}
        self.process.stdin.write(json.dumps(message).encode() + b"\0")
        self.process.stdin.flush()
        answer = json.loads(self._messages.wait_for(rf'(\{{"id":{self._serial},[^\0]*)\0')[1])
        assert "result" in answer, answer
        return answer["result"]

    def evaluate(self, expression: str) -> Any:
        answer = self.call("Runtime.evaluate", expression=expression, returnByValue=True)
        assert "exceptionDetails" not in answer, answer
        return answer["result"].get("value")

    @property
    def script_errors(self) -> bool:
        return "Runtime.exceptionThrown" in self._messages.text

    def click(self, selector: str) -> None:
        for action in "focus", "click":
            self.evaluate(f"document.querySelector({selector!r}).{action}()")

    def press(self, *keys: str) -> None:
        for key in keys:
            text = {"Enter": "\r"}.get(key, key if len(key) == 1 else "")
            self.call("Input.dispatchKeyEvent", type="keyDown", key=key, text=text)

    def text_of(self, selector: str) -> str:
        return str(self.evaluate(f"document.querySelector({selector!r})?.innerText ?? ''"))

    def wait_for(self, selector: str, text: str) -> None:
        until(f"{text!r} in {selector}", lambda: text in self.text_of(selector))

    def close(self) -> None:
        """It ends, with all its helpers, when its pipe does."""
        assert self.process.stdin
        self.process.stdin.close()
        self._messages.wait_for_end()
        self.process.wait()
