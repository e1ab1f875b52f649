-- An entry's lines are written with it, or never.
CREATE FUNCTION ledger.check_pages() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    PERFORM ledger.require(
        (SELECT xmin = pg_current_xact_id()::xid AND position = page.entry
         FROM ledger.entries WHERE scheme_id = page.scheme_id ORDER BY position DESC LIMIT 1),
        'lines belong to the last entry, and are written in its transaction')
    FROM (SELECT DISTINCT scheme_id, entry FROM added) page;
    RETURN NULL;
END $$;

CREATE TRIGGER with_their_entry AFTER INSERT ON ledger.line_pages REFERENCING NEW TABLE AS added
    FOR EACH STATEMENT EXECUTE FUNCTION ledger.check_pages();

-- A node that remembers another history than the database holds would book its entries on the wrong day.
CREATE FUNCTION ledger.check_day() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    open_day date := (SELECT date FROM service.open_days WHERE scheme_id = NEW.scheme_id);
    last_settled date := (SELECT max(day) FROM ledger.entries WHERE scheme_id = NEW.scheme_id AND kind = 'settlement');
BEGIN
    PERFORM ledger.require(
        CASE NEW.kind
            WHEN 'opening' THEN NEW.day > coalesce(last_settled, '-infinity')
            WHEN 'capacity' THEN NEW.day > coalesce(last_settled, '-infinity')
            WHEN 'refund' THEN NEW.day <= last_settled
            ELSE NEW.day = coalesce(open_day, NEW.day)
        END,
        'an entry is of the open day, unless it refunds a settled day or concerns one that is to come');
    RETURN NULL;
END $$;

CREATE TRIGGER right_day AFTER INSERT ON ledger.entries FOR EACH ROW EXECUTE FUNCTION ledger.check_day();
