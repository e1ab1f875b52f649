-- What happened before there were messages is no news.
INSERT INTO service.announced (scheme_id, entry) SELECT scheme_id, max(position) FROM ledger.entries GROUP BY scheme_id;

-- Finds who asks for a sign-in link, and whether someone who asks to join is there already, under any case or +tag.
CREATE FUNCTION service.mailbox(address text) RETURNS text LANGUAGE sql IMMUTABLE
    RETURN regexp_replace(lower(address), '\+[^@]*@', '@');

CREATE INDEX commuters_by_mailbox ON service.commuters (service.mailbox(email)) WHERE email IS NOT NULL;
