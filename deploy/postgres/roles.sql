-- Run once, with psql as a superuser. The passwords come from the variables OWNER_PASSWORD and NODE_PASSWORD.
\set ON_ERROR_STOP on
\getenv owner_password OWNER_PASSWORD
\getenv node_password NODE_PASSWORD

-- The owner runs "karmalane migrate" and "karmalane restore", and nothing else.
CREATE ROLE karmalane_owner LOGIN PASSWORD :'owner_password';
CREATE ROLE karmalane_node LOGIN PASSWORD :'node_password';
CREATE DATABASE karmalane OWNER karmalane_owner ENCODING 'UTF8' TEMPLATE template0;
REVOKE ALL ON DATABASE karmalane FROM PUBLIC;

-- The statement and detail of an error can hold a commuter's name or plate.
ALTER DATABASE karmalane SET log_error_verbosity = terse;
ALTER DATABASE karmalane SET log_min_error_statement = panic;
