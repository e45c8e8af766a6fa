"""Random channel programs on Alcides and on Hercules; see docs/hercules-io.md."""
