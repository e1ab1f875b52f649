namespace KarmaLane.Storage.Setup;

public static class NodePrivileges
{
    /// <summary>Gives a role what a node needs. It owns nothing, so it can neither drop a guard nor write a balance.</summary>
    public static async Task Grant(Database database, string role)
    {
        await using var connection = await database.Work.OpenConnectionAsync();
        var names = await connection.Query(
            """
            SELECT quote_ident(rolname), quote_ident(current_database())
            FROM pg_roles WHERE rolname = @role AND NOT pg_has_role(oid, current_user, 'MEMBER')
            """,
            row => (row.GetString(0), row.GetString(1)), new { role });
        if (names is not [var (node, name)])
        {
            throw new RefusedException(
                Refusal.Conflict($"The role {Text.Quote(role)} must exist, and be neither a superuser nor the tables' owner."));
        }

        await connection.Execute(
            $"""
            GRANT CONNECT, TEMPORARY ON DATABASE {name} TO {node};
            GRANT USAGE ON SCHEMA ledger, service TO {node};
            GRANT SELECT, INSERT ON ALL TABLES IN SCHEMA ledger TO {node};
            GRANT UPDATE (revision, endowment) ON ledger.schemes TO {node};
            REVOKE INSERT ON ledger.accounts FROM {node};
            GRANT SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA service TO {node};
            REVOKE INSERT, UPDATE, DELETE ON service.migrations FROM {node};
            REVOKE EXECUTE ON FUNCTION ledger.post, ledger.open_books FROM PUBLIC
            """);
    }
}
