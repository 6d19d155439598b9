"""The result document, with its advice, its alternatives and the request that repeats it."""
