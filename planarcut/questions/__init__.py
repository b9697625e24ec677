"""From the arguments of a call to the method that answers it."""
