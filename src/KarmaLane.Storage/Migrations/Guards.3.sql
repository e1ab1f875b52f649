-- Rounds are held in order, each once, and none after the end.
CREATE OR REPLACE FUNCTION ledger.check_day() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
    SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    open record;
    settled record;
BEGIN
    SELECT date, round_index, ended INTO open FROM service.open_days WHERE scheme_id = NEW.scheme_id;
    SELECT day, round_index INTO settled FROM ledger.entries WHERE scheme_id = NEW.scheme_id AND kind = 'settlement'
    ORDER BY day DESC, round_index DESC LIMIT 1;

    PERFORM ledger.require(
        open.ended IS NOT TRUE OR NEW.kind IN ('key', 'leave', 'refund', 'shutting', 'adjustment'),
        'a scheme that has ended is only corrected');
    PERFORM ledger.require(
        CASE
            WHEN NEW.kind = 'opening' AND NEW.round_index > 0 THEN NEW.day = settled.day
            WHEN NEW.kind = 'opening' THEN NEW.day > coalesce(settled.day, '-infinity')
            WHEN NEW.kind IN ('capacity', 'closure', 'reopening')
                THEN NEW.day > coalesce(settled.day, '-infinity') OR NEW.day = open.date
            WHEN NEW.kind IN ('refund', 'shutting') THEN NEW.day <= settled.day
            ELSE NEW.day = coalesce(open.date, NEW.day)
        END,
        'an entry is of the open day, unless it refunds a settled day or concerns one that is to come');
    PERFORM ledger.require(
        CASE NEW.kind
            WHEN 'opening' THEN NEW.round_index IN (0, settled.round_index + 1)
            WHEN 'settlement' THEN NEW.round_index = open.round_index
            ELSE true
        END,
        'a day''s rounds open and settle in order');

    -- A node of release 1 would settle as if there were no closures or dated trips. It cannot read the other new rules at all.
    IF NEW.kind = 'settlement' AND current_setting('karmalane.format', true) IS DISTINCT FROM '2' THEN
        PERFORM ledger.require(
            NOT EXISTS (SELECT FROM ledger.entries WHERE scheme_id = NEW.scheme_id AND kind = 'closure' AND day >= NEW.day)
            AND NOT EXISTS (SELECT FROM service.trips WHERE scheme_id = NEW.scheme_id AND day = NEW.day),
            'a day with closures or dated trips is settled by a node that knows them');
    END IF;
    RETURN NULL;
END $$;
