-- A database with a row here is a sandbox, whose clock runs this far ahead of real time.
CREATE TABLE sandbox (
    is_the_one  boolean PRIMARY KEY DEFAULT true CHECK (is_the_one),
    ahead       interval NOT NULL DEFAULT '0',
    -- Lets a caller repeat the last advance, although the clock has run on since.
    advanced_to timestamptz
);
