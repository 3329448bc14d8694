"""All SQL. Functions here take a connection and leave rules and transactions to `service.actions`."""
