"""From a fluid's name and a temperature to a `Saturation`."""
