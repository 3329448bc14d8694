"""The hard rules in plain Python, and the verifier. They share no code with the searches."""
