-- Names a stretch of time in which this database has only moved forward. A failover or a recovery starts another server,
-- loading a dump makes new tables, and a node records any other rewind that it notices.
CREATE FUNCTION service.epoch() RETURNS bigint LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF pg_is_in_recovery() THEN
        RAISE EXCEPTION 'The server is a standby, and may be behind.' USING ERRCODE = 'read_only_sql_transaction';
    END IF;

    RETURN (SELECT hashtextextended(
                concat_ws(' ', extract(epoch FROM pg_postmaster_start_time()), tableoid, extract(epoch FROM rewound_at),
                          (SELECT oid FROM pg_database WHERE datname = current_database())),
                0)
            FROM service.installation);
END $$;
