"""The conversation, as a pure step from a draft and a message to a draft and a reply."""
