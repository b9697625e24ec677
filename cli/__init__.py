"""The command line: one module a command, with options in, a library call, and the result out."""
