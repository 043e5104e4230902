// The synthetic world of docs/tutorial.md: a charity's donors, and what each gives with or without a call.
using System.Globalization;
using Donors;

const int ListSize = 20_000;
const int PilotSize = 2_000;
var list = Enumerable.Range(1, ListSize).Select(Donor.Of);

IEnumerable<string>? lines = args switch
{
    ["list"] => ["donor,last_gift,years,region", .. list.Select(donor => $"{donor.Id},{donor.Covariates}")],
    ["pilot"] => ["last_gift,years,region,called,gift", .. Enumerable.Range(ListSize + 1, PilotSize).Select(PilotRow)],
    ["gifts", var enrolled] => ["donor,gift", .. File.ReadLines(enrolled).Skip(1).Select(GiftRow)],
    [] or ["truth"] => [$"Over the whole list, a call adds {list.Average(donor => donor.Effect):F2} to a gift on average."],
    _ => null,
};
if (lines is null)
{
    Console.Error.WriteLine("Give one of: list, pilot, gifts FILE (from 'oraclefx experiment enrol'), truth.");
    return 2;
}

Console.WriteLine(string.Join('\n', lines));
return 0;

static string PilotRow(int id)
{
    var (donor, arm) = (Donor.Of(id), id % 2);
    return $"{donor.Covariates},{arm},{donor.Gift(isCalled: arm == 1)}";
}

// The answers of 'enrol' begin with the id and the arm.
static string GiftRow(string answer)
{
    var fields = answer.Split(',');
    return $"{fields[0]},{Donor.Of(int.Parse(fields[0], CultureInfo.InvariantCulture)).Gift(isCalled: fields[1] == "1")}";
}
