"""The languages that we speak. Reading what people write is in `service.language`."""
