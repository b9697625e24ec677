"""What every test needs of the process that runs it."""

import signal

# A background job starts with SIGINT ignored, and so would the commands that the tests interrupt.
signal.signal(signal.SIGINT, signal.default_int_handler)
