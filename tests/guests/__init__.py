"""Real systems that the tests run."""
