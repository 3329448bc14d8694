"""Writing the mail that the outbox owes, and sending it."""
