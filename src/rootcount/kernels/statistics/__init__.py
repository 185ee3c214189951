"""The compiled edge switching of the null models. Callers use `switching.switcher`."""
