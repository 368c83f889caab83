using Mono.Cecil;

namespace PoissonStats.Tests;

/// <summary>Finds the types that a compiled type mentions.</summary>
internal static class TypeUses
{
    /// <summary>Includes what its nested types use, and so its lambdas and iterators. Gives outermost types.</summary>
    public static IEnumerable<TypeReference> Of(TypeDefinition type) =>
        Mentions(type).SelectMany(Types).DistinctBy(used => used.FullName);

    private static IEnumerable<object> Mentions(TypeDefinition type) =>
        [
            type.BaseType,
            .. type.Interfaces.Select(item => item.InterfaceType),
            .. Constraints(type),
            .. type.CustomAttributes,
            .. type.Fields,
            .. type.Fields.SelectMany(field => field.CustomAttributes),
            .. type.Properties.SelectMany(property => property.CustomAttributes),
            .. type.Methods.SelectMany(Mentions),
            .. type.NestedTypes.SelectMany(Mentions),
        ];

    private static IEnumerable<object> Mentions(MethodDefinition method) =>
        [
            method,
            .. Constraints(method),
            .. method.CustomAttributes,
            .. method.Parameters.SelectMany(parameter => parameter.CustomAttributes),
            .. method.Body?.Variables.Select(variable => variable.VariableType) ?? [],
            .. method.Body?.ExceptionHandlers.Select(handler => handler.CatchType) ?? [],
            .. method.Body?.Instructions.Select(instruction => instruction.Operand) ?? [],
        ];

    private static IEnumerable<TypeReference> Constraints(IGenericParameterProvider owner) =>
        owner.GenericParameters.SelectMany(parameter => parameter.Constraints).Select(item => item.ConstraintType);

    private static IEnumerable<TypeReference> Types(object mention) =>
        mention is TypeReference { IsNested: false } type and not (TypeSpecification or GenericParameter)
            ? [type]
            : Parts(mention).SelectMany(Types);

    private static IEnumerable<object> Parts(object mention) =>
        mention switch
        {
            GenericParameter => [],
            GenericInstanceType type => [type.ElementType, .. type.GenericArguments],
            FunctionPointerType type => [type.ReturnType, .. type.Parameters],
            TypeSpecification type => [type.ElementType],
            TypeReference type => [type.DeclaringType],
            GenericInstanceMethod method => [method.ElementMethod, .. method.GenericArguments],
            MethodReference method => [method.DeclaringType, method.ReturnType, .. method.Parameters],
            ParameterReference parameter => [parameter.ParameterType],
            FieldReference field => [field.DeclaringType, field.FieldType],
            CustomAttribute attribute => [attribute.Constructor, .. attribute.ConstructorArguments],
            CustomAttributeArgument argument => [argument.Value],
            _ => [],
        };
}
