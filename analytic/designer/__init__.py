"""From a requirement to the lightest reducer that meets it on the system model."""
