-- What happened before there were messages is no news.
INSERT INTO service.announced (scheme_id, entry) SELECT scheme_id, max(position) FROM ledger.entries GROUP BY scheme_id;

-- Finds who asks for a sign-in link, and whether someone who asks to join is there already, under any case or +tag.
CREATE FUNCTION service.mailbox(address text) RETURNS text LANGUAGE sql IMMUTABLE
    RETURN regexp_replace(lower(address), '\+[^@]*@', '@');

CREATE INDEX commuters_by_mailbox ON service.commuters (service.mailbox(email)) WHERE email IS NOT NULL;
CREATE INDEX profiles_by_first_mailbox ON service.profiles (first_mailbox) WHERE first_mailbox IS NOT NULL;

-- Until now only the record of actions said who made a key.
UPDATE service.keys SET created_by = actions.author
FROM service.actions WHERE actions.description = 'Created the ' || keys.role || ' key ' || keys.id;

-- Whoever has a session has signed in, and needs no invitation.
INSERT INTO service.profiles (scheme_id, account, reminds, signed_in_at)
SELECT commuters.scheme_id, commuters.account, false, now()
FROM service.commuters JOIN ledger.schemes ON schemes.id = commuters.scheme_id
WHERE commuters.id IN (SELECT subject COLLATE "C" FROM service.sessions WHERE subject IS NOT NULL)
   OR (schemes.slug, commuters.id) IN (
       SELECT keys.scheme, keys.commuter COLLATE "C"
       FROM service.keys JOIN service.sessions ON sessions.key_id = keys.id WHERE NOT sessions.is_link);

-- Finds a commuter's devices.
CREATE INDEX sessions_by_key ON service.sessions (key_id) WHERE key_id IS NOT NULL;
