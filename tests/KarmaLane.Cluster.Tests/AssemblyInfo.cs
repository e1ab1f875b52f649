// A class that crashes its server has one of its own, as a class fixture.
[assembly: AssemblyFixture(typeof(Postgres))]

// These tests mostly wait for real processes. With more at once, those would starve each other.
[assembly: Xunit.v3.Parallelization(MaxThreads = 2)]
