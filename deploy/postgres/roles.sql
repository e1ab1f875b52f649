-- Run once with psql, as a superuser or as a managed service's administrator, who needs only CREATEROLE and CREATEDB.
-- The passwords come from the variables OWNER_PASSWORD and NODE_PASSWORD.
\set ON_ERROR_STOP on
\getenv owner_password OWNER_PASSWORD
\getenv node_password NODE_PASSWORD

-- The owner runs "karmalane migrate" and "karmalane restore", and nothing else.
CREATE ROLE karmalane_owner LOGIN PASSWORD :'owner_password';
CREATE ROLE karmalane_node LOGIN PASSWORD :'node_password';

-- Only a member of a role may give it a database.
GRANT karmalane_owner TO CURRENT_USER;
CREATE DATABASE karmalane OWNER karmalane_owner ENCODING 'UTF8' TEMPLATE template0;
REVOKE ALL ON DATABASE karmalane FROM PUBLIC;

-- The statement and detail of an error can hold a commuter's name or plate.
DO $$
BEGIN
    ALTER DATABASE karmalane SET log_error_verbosity = terse;
    ALTER DATABASE karmalane SET log_min_error_statement = panic;
EXCEPTION WHEN insufficient_privilege THEN
    RAISE WARNING 'Set log_error_verbosity = terse and log_min_error_statement = panic in your provider''s settings.'
        USING DETAIL = 'Otherwise the server''s log can hold names and plates.';
END $$;
