-- The database's own guards. They hold for every role, the owner included, unless it drops or bypasses them; the audit catches that.

CREATE FUNCTION ledger.refuse() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE EXCEPTION '% on ledger.% is refused: %', TG_OP, TG_TABLE_NAME, TG_ARGV[0] USING ERRCODE = 'integrity_constraint_violation';
END $$;

CREATE FUNCTION ledger.require(holds boolean, rule text) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    IF holds IS NOT TRUE THEN
        RAISE EXCEPTION 'The ledger refuses this: %', rule USING ERRCODE = 'integrity_constraint_violation';
    END IF;
END $$;

-- History only grows.
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON ledger.entries
    FOR EACH STATEMENT EXECUTE FUNCTION ledger.refuse('history is append-only');
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON ledger.postings
    FOR EACH STATEMENT EXECUTE FUNCTION ledger.refuse('history is append-only');
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON ledger.line_pages
    FOR EACH STATEMENT EXECUTE FUNCTION ledger.refuse('history is append-only');
CREATE TRIGGER append_only BEFORE UPDATE OF id, slug OR DELETE OR TRUNCATE ON ledger.schemes
    FOR EACH STATEMENT EXECUTE FUNCTION ledger.refuse('history is append-only');

-- Balances equal their postings because only the trigger on postings can write them.
CREATE TRIGGER only_by_posting BEFORE INSERT OR UPDATE OR DELETE OR TRUNCATE ON ledger.accounts
    FOR EACH STATEMENT WHEN (pg_trigger_depth() = 0) EXECUTE FUNCTION ledger.refuse('a balance changes only by a posting');

CREATE FUNCTION ledger.open_books() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    INSERT INTO ledger.accounts (scheme_id, number, balance, last_entry, enrolled)
    VALUES (NEW.id, -1, 0, -1, false), (NEW.id, 0, 0, -1, false);
    RETURN NULL;
END $$;

CREATE TRIGGER open_books AFTER INSERT ON ledger.schemes FOR EACH ROW EXECUTE FUNCTION ledger.open_books();

CREATE FUNCTION ledger.keep_endowment() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    PERFORM ledger.require(
        NOT EXISTS (SELECT FROM ledger.accounts WHERE scheme_id = NEW.id AND number = 1),
        'the endowment is fixed once a commuter has joined');
    RETURN NEW;
END $$;

CREATE TRIGGER keep_endowment BEFORE UPDATE ON ledger.schemes
    FOR EACH ROW WHEN (NEW.endowment <> OLD.endowment) EXECUTE FUNCTION ledger.keep_endowment();

CREATE FUNCTION ledger.moves_karma(kind text) RETURNS boolean LANGUAGE sql IMMUTABLE
    RETURN kind IN ('join', 'leave', 'settlement', 'season', 'refund', 'adjustment');

-- Every entry that moves karma posts to the pool, if only 0. So the pool's last entry tells which entries are posted.
CREATE FUNCTION ledger.is_complete(scheme integer, entry bigint) RETURNS boolean LANGUAGE sql STABLE
    RETURN (SELECT NOT ledger.moves_karma(kind) OR entry <= (SELECT last_entry FROM ledger.accounts WHERE scheme_id = scheme AND number = 0)
            FROM ledger.entries WHERE scheme_id = (SELECT scheme) AND position = entry);

CREATE FUNCTION ledger.check_entry() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF TG_WHEN = 'BEFORE' THEN
        PERFORM ledger.require(NEW.position = 0 OR ledger.is_complete(NEW.scheme_id, NEW.position - 1), 'an entry follows a complete entry, with no gap');
    ELSE
        PERFORM ledger.require(ledger.is_complete(NEW.scheme_id, NEW.position), 'an entry that moves karma has its postings');
    END IF;
    RETURN NEW;
END $$;

CREATE TRIGGER gapless BEFORE INSERT ON ledger.entries FOR EACH ROW EXECUTE FUNCTION ledger.check_entry();
CREATE CONSTRAINT TRIGGER posted AFTER INSERT ON ledger.entries DEFERRABLE INITIALLY DEFERRED
    FOR EACH ROW EXECUTE FUNCTION ledger.check_entry();

-- One statement holds all of one entry's postings. This checks them as a set, and applies them to the balances.
CREATE FUNCTION ledger.post() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
    SET search_path = pg_catalog, pg_temp SET work_mem = '256MB' SET jit = off AS $$
DECLARE
    batch record;
    entry_kind text;
    joined bigint := 0;
    applied bigint;
BEGIN
    SELECT count(*) AS postings, count(*) FILTER (WHERE account > 0) AS commuters, count(*) FILTER (WHERE account = 0) AS pools,
           min(scheme_id) AS scheme, max(scheme_id) AS last_scheme, min(entry) AS entry, max(entry) AS last_entry,
           sum(amount) AS total, coalesce(sum(amount) FILTER (WHERE account = -1), 0) AS issuer
    INTO batch FROM posted;
    IF batch.postings = 0 THEN RETURN NULL; END IF;

    SELECT kind INTO entry_kind FROM ledger.entries WHERE scheme_id = (SELECT batch.scheme) AND position = batch.entry;
    PERFORM ledger.require(batch.total = 0, 'postings sum to zero, so that no karma is made or lost');
    PERFORM ledger.require(
        batch.scheme = batch.last_scheme AND batch.entry = batch.last_entry AND batch.pools = 1 AND ledger.moves_karma(entry_kind),
        'postings belong to one entry that moves karma, and include the pool');
    PERFORM ledger.require(
        -batch.issuer = (SELECT endowment FROM ledger.schemes WHERE id = batch.scheme)
                        * CASE entry_kind WHEN 'join' THEN batch.commuters WHEN 'leave' THEN -batch.commuters ELSE 0 END,
        'exactly one endowment is issued for each commuter who joins, and retired for each who leaves');

    IF entry_kind = 'join' THEN
        INSERT INTO ledger.accounts AS account (scheme_id, number, balance, last_entry, enrolled)
        SELECT scheme_id, posted.account, amount, entry, true FROM posted WHERE posted.account > 0
        ON CONFLICT (scheme_id, number) DO UPDATE SET balance = excluded.balance, last_entry = excluded.last_entry, enrolled = true
        WHERE NOT account.enrolled;
        GET DIAGNOSTICS joined = ROW_COUNT;
    END IF;

    -- EXECUTE plans afresh: one posting and a million need different plans.
    EXECUTE 'UPDATE ledger.accounts account
             SET balance = balance + amount, last_entry = entry, enrolled = enrolled AND $1 <> ''leave''
             FROM posted
             WHERE account.scheme_id = posted.scheme_id AND account.number = posted.account AND last_entry < entry
               AND (number < 1 OR (enrolled AND $1 <> ''join''))'
    USING entry_kind;
    GET DIAGNOSTICS applied = ROW_COUNT;
    PERFORM ledger.require(joined + applied = batch.postings, 'an entry is posted once, and once to each of its accounts, which are enrolled');
    RETURN NULL;
END $$;

CREATE TRIGGER post AFTER INSERT ON ledger.postings REFERENCING NEW TABLE AS posted
    FOR EACH STATEMENT EXECUTE FUNCTION ledger.post();
