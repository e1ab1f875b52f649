-- Where in a plan's arrays to look for a weekday's trip in a round. With no loop it is inlined, which a million plans need.
CREATE FUNCTION service.planned_slot(planned text[], weekday integer, round text[]) RETURNS integer LANGUAGE sql IMMUTABLE
    RETURN CASE
        WHEN cardinality(planned) = 7 OR planned[weekday] = ANY (round) THEN weekday
        WHEN planned[weekday + 7] = ANY (round) THEN weekday + 7
        WHEN planned[weekday + 14] = ANY (round) THEN weekday + 14
        WHEN planned[weekday + 21] = ANY (round) THEN weekday + 21
        WHEN planned[weekday + 28] = ANY (round) THEN weekday + 28
        WHEN planned[weekday + 35] = ANY (round) THEN weekday + 35
        WHEN planned[weekday + 42] = ANY (round) THEN weekday + 42
        WHEN planned[weekday + 49] = ANY (round) THEN weekday + 49
    END;
