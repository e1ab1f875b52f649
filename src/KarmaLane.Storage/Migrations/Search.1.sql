-- Find a commuter by the start of their name, or of its last word.
CREATE INDEX commuters_by_name ON service.commuters (scheme_id, (lower(name) COLLATE "C")) WHERE name IS NOT NULL;
CREATE INDEX commuters_by_last_name ON service.commuters (scheme_id, (lower(split_part(name, ' ', -1)) COLLATE "C"))
    WHERE name IS NOT NULL;
