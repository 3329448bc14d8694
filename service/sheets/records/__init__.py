"""From the rows that shapes make to records: ids, repeats, the validator and merging with what is stored."""
