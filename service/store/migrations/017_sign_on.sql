-- `providers`: how each university's people sign on. `code` is in the redirect address, so it outlives a merger.
-- `accounts`: whose entry, or which coordinator, an account opens. `account` is a hash of the provider's subject.
-- `arrivals`: those who have signed on and have no entry yet, by the hash of a cookie.

CREATE TABLE providers (
    university TEXT PRIMARY KEY,
    code TEXT NOT NULL UNIQUE,
    origin TEXT NOT NULL,
    kind TEXT NOT NULL,
    issuer TEXT NOT NULL,
    client TEXT NOT NULL,
    credential TEXT NOT NULL,
    tenant TEXT NOT NULL,
    scopes TEXT NOT NULL,
    number_claim TEXT NOT NULL,
    address_claim TEXT NOT NULL
) WITHOUT ROWID;

CREATE TABLE accounts (
    role TEXT NOT NULL,
    subject TEXT NOT NULL,
    issuer TEXT NOT NULL,
    account TEXT NOT NULL,
    PRIMARY KEY (role, subject)
) WITHOUT ROWID;
CREATE INDEX accounts_by_account ON accounts (account);

CREATE TABLE arrivals (
    browser TEXT PRIMARY KEY,
    expires REAL NOT NULL,
    university TEXT NOT NULL,
    issuer TEXT NOT NULL,
    account TEXT NOT NULL,
    name TEXT NOT NULL,
    email TEXT NOT NULL,
    number TEXT NOT NULL
) WITHOUT ROWID;
CREATE INDEX arrivals_by_age ON arrivals (expires);
