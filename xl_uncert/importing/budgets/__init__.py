"""A budget as a lab laid it out, read by the same rules as `GUM_MODEL` reads its inputs."""
