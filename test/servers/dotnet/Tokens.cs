// Writes and reads tokens as a C# application does. Each line of the input is a request, and each
// line of the output is its answer, both in JSON.
using System.Globalization;
using System.Text;
using System.Text.Json;
using Fields = System.Collections.Generic.SortedDictionary<string, string?>;

using var input = new StreamReader(Console.OpenStandardInput(), Encoding.UTF8);
var camelCase = new JsonSerializerOptions(JsonSerializerDefaults.Web);
while (input.ReadLine() is string line)
{
    var request = JsonSerializer.Deserialize<Request>(line, camelCase)!;
    CultureInfo.CurrentCulture = new CultureInfo(request.Culture ?? "");
    Console.WriteLine(JsonSerializer.Serialize<object?>(request.Token is null ? Write(request) : Read(request)));
}

// Gives null if the dictionary takes two of the names for one.
static string? Write(Request request)
{
    var fields = request.Ordinal ? new Fields(StringComparer.Ordinal) : new Fields();
    foreach (var pair in request.Pairs!)
    {
        if (!fields.TryAdd(pair[0]!, pair[1])) return null;
    }
    var json = request.Bare ? JsonSerializer.Serialize(fields) : JsonSerializer.Serialize(new Wrapper(fields));
    return Convert.ToBase64String(Encoding.UTF8.GetBytes(json));
}

static Fields Read(Request request)
{
    var json = Encoding.UTF8.GetString(Convert.FromBase64String(request.Token!));
    return request.Bare ? JsonSerializer.Deserialize<Fields>(json)! : JsonSerializer.Deserialize<Wrapper>(json)!.Items;
}

record Wrapper(Fields Items);

// It has the pairs to write, or a token to read.
record Request(string?[][]? Pairs, string? Token, bool Bare, bool Ordinal, string? Culture);
