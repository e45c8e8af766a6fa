"""The command, as an operator would type it."""


def test_it_says_hello(start):
    assert "Hello, Ada; this machine has 4096 KB" in start("MAINSIZE 4").command("greet Ada")


def test_it_wants_a_name(start):
    assert "the name is missing" in start("").command("greet")
