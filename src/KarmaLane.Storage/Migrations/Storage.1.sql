-- Every row is rewritten each day. With room for its next version on the same page, no index is touched and nothing bloats.
ALTER TABLE ledger.accounts SET (fillfactor = 45);
ALTER TABLE service.learning SET (fillfactor = 45);

-- Finds the pages that hold one account, for its statement. The scheme stands in the upper half of each bound.
CREATE INDEX line_pages_by_account ON ledger.line_pages
    USING gist (int8range(scheme_id * 4294967296 + first_account, scheme_id * 4294967296 + last_account, '[]'));

-- The built-in compression is too slow for a day of a million lines.
DO $$
BEGIN
    ALTER TABLE ledger.line_pages ALTER lines SET COMPRESSION lz4;
EXCEPTION WHEN feature_not_supported THEN
    ALTER TABLE ledger.line_pages ALTER lines SET STORAGE EXTERNAL;
END $$;

-- After a large import the planner must learn the new sizes at once, and only the tables' owner may ask for that.
CREATE FUNCTION service.analyze_roster() RETURNS void LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    ANALYZE ledger.accounts, service.commuters, service.vehicles, service.plans;
END $$;
ALTER TABLE service.commuters SET (autovacuum_analyze_scale_factor = 0.01);
ALTER TABLE service.vehicles SET (autovacuum_analyze_scale_factor = 0.01);

-- Asked hundreds of times a second. A function keeps its plan, and unlike a prepared statement works through any pooler.
CREATE FUNCTION service.pulse() RETURNS bigint LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN (SELECT revocations + (SELECT coalesce(sum(revision), 0)::bigint FROM ledger.schemes) FROM service.installation);
END $$;
