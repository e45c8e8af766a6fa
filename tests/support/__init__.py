"""What the tests share. See docs/testing.md."""
