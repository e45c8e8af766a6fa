"""Debian's Linux for s390x. See docs/testing.md."""
