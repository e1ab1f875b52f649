[assembly: AssemblyFixture(typeof(Postgres))]

// These tests time real processes, which would starve each other.
[assembly: CollectionBehavior(CollectionBehavior.CollectionPerAssembly)]
