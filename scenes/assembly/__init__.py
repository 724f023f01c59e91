"""From a scene to the kernel's model and first state. Units become SI here, once."""
