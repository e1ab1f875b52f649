using Mono.Cecil;

namespace KarmaLane.Architecture.Tests;

/// <summary>
/// A top-level type as the compiler left it, with the nested types that hold its lambdas and asynchronous methods.
/// A Razor component is such a type too.
/// </summary>
internal sealed class CompiledType(TypeDefinition definition)
{
    public TypeDefinition Definition => definition;

    /// <summary>Every type in its signatures, attributes and method bodies, by its top-level type.</summary>
    public IEnumerable<TypeReference> UsedTypes => Parts().SelectMany(TypesIn);

    /// <summary>The text of its literals and constants.</summary>
    public IEnumerable<string> Strings => Parts().OfType<string>();

    /// <summary>The names of the types, members, parameters and variables that it declares.</summary>
    public IEnumerable<string> DeclaredNames => WithNested(definition).SelectMany(type => (IEnumerable<string>)
    [
        type.Name,
        .. type.Fields.Select(each => each.Name),
        .. type.Methods.Select(method => method.Name),
        .. type.Methods.SelectMany(method => method.Parameters).Select(parameter => parameter.Name),
        .. type.Methods.SelectMany(method => method.DebugInformation.GetScopes())
            .SelectMany(scope => scope.Variables).Select(variable => variable.Name),
    ]);

    /// <summary>The fields and methods that its code touches.</summary>
    public IEnumerable<MemberReference> UsedMembers =>
        Parts().OfType<MemberReference>().Where(member => member is not TypeReference);

    /// <summary>Null for a type with no code, such as an enum or an interface.</summary>
    public string? SourceFile => WithNested(definition)
        .SelectMany(type => type.Methods)
        .SelectMany(method => method.DebugInformation.SequencePoints)
        .Select(point => point.Document.Url)
        .FirstOrDefault();

    /// <summary>The namespaces that its file imports. They show the use of a constant, which the compiler copies away.</summary>
    public IEnumerable<string> Imports =>
        from line in File.Exists(SourceFile) ? File.ReadLines(SourceFile) : []
        where line.StartsWith("using ", StringComparison.Ordinal)
        select line["using ".Length..].TrimEnd(';');

    public override string ToString() => definition.FullName;

    private static IEnumerable<TypeDefinition> WithNested(TypeDefinition type) =>
        type.NestedTypes.SelectMany(WithNested).Prepend(type);

    private static IEnumerable<object?> PartsOf(MethodDefinition method) =>
    [
        method,
        .. method.CustomAttributes,
        .. method.Parameters.SelectMany(parameter => parameter.CustomAttributes),
        .. method.GenericParameters.SelectMany(parameter => parameter.Constraints).Select(bound => bound.ConstraintType),
        .. method.Body?.Variables.Select(variable => variable.VariableType) ?? [],
        .. method.Body?.ExceptionHandlers.Select(handler => handler.CatchType) ?? [],
        .. method.Body?.Instructions.Select(instruction => instruction.Operand) ?? [],
    ];

    private static IEnumerable<TypeReference> TypesIn(object? part) => part switch
    {
        GenericParameter => [],
        GenericInstanceType generic => TypesInAll([generic.ElementType, .. generic.GenericArguments]),
        TypeSpecification arrayOrPointer => TypesIn(arrayOrPointer.ElementType),
        TypeReference { IsNested: true } nested => TypesIn(nested.DeclaringType),
        TypeReference type => [type],
        GenericInstanceMethod generic => TypesInAll([generic.ElementMethod, .. generic.GenericArguments]),
        MethodReference method => TypesInAll([method.DeclaringType, method.ReturnType, .. method.Parameters]),
        ParameterReference parameter => TypesIn(parameter.ParameterType),
        FieldReference field => TypesInAll([field.DeclaringType, field.FieldType]),
        CustomAttribute attribute => TypesIn(attribute.AttributeType),
        _ => [],
    };

    private static IEnumerable<TypeReference> TypesInAll(IEnumerable<object> parts) => parts.SelectMany(TypesIn);

    private IEnumerable<object?> Parts() => WithNested(definition).SelectMany(type => (IEnumerable<object?>)
    [
        type.BaseType,
        .. type.Interfaces.Select(each => each.InterfaceType),
        .. type.CustomAttributes,
        .. type.Fields,
        .. type.Fields.Select(each => each.Constant),
        .. type.Methods.SelectMany(PartsOf),
    ]);
}
