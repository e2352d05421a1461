<!--
  Library code that snab never calls, but that the native compiler cannot prove unused. It would bring in XML,
  DataSet and the dynamic binder, whose static data is set up on every start.
-->
<linker>
  <assembly fullname="NJsonSchema">
    <type fullname="NJsonSchema.JsonSchema">
      <method
        signature="NJsonSchema.Infrastructure.PropertyRenameAndIgnoreSerializerContractResolver CreateJsonSerializerContractResolver(NJsonSchema.SchemaType)"
        body="remove"
      />
    </type>
  </assembly>
  <assembly fullname="Newtonsoft.Json">
    <type fullname="Newtonsoft.Json.Linq.JToken">
      <method
        signature="System.Dynamic.DynamicMetaObject GetMetaObject(System.Linq.Expressions.Expression)"
        body="remove"
      />
    </type>
    <type fullname="Newtonsoft.Json.Linq.JValue">
      <method
        signature="System.Dynamic.DynamicMetaObject GetMetaObject(System.Linq.Expressions.Expression)"
        body="remove"
      />
    </type>
    <type fullname="Newtonsoft.Json.Linq.JObject">
      <method
        signature="System.Dynamic.DynamicMetaObject GetMetaObject(System.Linq.Expressions.Expression)"
        body="remove"
      />
    </type>
    <type fullname="Newtonsoft.Json.JsonSerializer">
      <method signature="Newtonsoft.Json.JsonSerializer CreateDefault()" body="remove" />
      <method signature="System.Void .ctor()" body="remove" />
    </type>
    <type fullname="Newtonsoft.Json.Serialization.DefaultContractResolver">
      <method
        signature="Newtonsoft.Json.Serialization.JsonContract ResolveContract(System.Type)"
        body="remove"
      />
      <method
        signature="Newtonsoft.Json.Serialization.JsonContract CreateContract(System.Type)"
        body="remove"
      />
      <method
        signature="Newtonsoft.Json.Serialization.JsonDynamicContract CreateDynamicContract(System.Type)"
        body="remove"
      />
      <method
        signature="Newtonsoft.Json.Serialization.JsonObjectContract CreateObjectContract(System.Type)"
        body="remove"
      />
    </type>
  </assembly>
  <assembly fullname="Scriban.Signed">
    <type fullname="Scriban.Runtime.DynamicCustomFunction">
      <method
        signature="System.Threading.Tasks.ValueTask`1&lt;System.Object&gt; ConfigureAwait(System.Object)"
        body="remove"
      />
    </type>
  </assembly>
</linker>
