namespace OracleFramework.Data;

/// <summary>
/// Joins a lower-case letter and a separately stored accent, as Unicode's form C does, for Latin, Greek, Cyrillic, kana and Hangul.
/// string.Normalize does nothing under invariant globalization, and a saved model's categories must not depend on its host.
/// </summary>
internal static class Accents
{
    public static char? Join(char letter, char accent)
    {
        if (letter is >= '\u1100' and <= '\u1112' && accent is >= '\u1161' and <= '\u1175')
        {
            return (char)(0xAC00 + ((((letter - 0x1100) * 21) + accent - 0x1161) * 28));
        }

        if (letter is >= '\uAC00' and <= '\uD7A3' && (letter - 0xAC00) % 28 == 0 && accent is >= '\u11A8' and <= '\u11C2')
        {
            return (char)(letter + accent - 0x11A7);
        }

        var pairs = Pairs(accent);
        for (var at = 0; at < pairs.Length; at += 2)
        {
            if (pairs[at] == letter)
            {
                return pairs[at + 1];
            }
        }

        return null;
    }

    /// <summary>Each letter that takes the accent, followed by the result.</summary>
    private static string Pairs(char accent) =>
        accent switch
        {
            '\u0300' => "aàeèiìoòuùüǜnǹеѐиѝēḕōṑwẁâầăằêềôồơờưừyỳ",
            '\u0301' => "aáeéiíoóuúyýcćlĺnńrŕsśzźüǘgǵåǻæǽøǿϊΐαάεέηήιίϋΰοόυύωώϒϓгѓкќçḉēḗïḯkḱmḿõṍōṓpṕũṹwẃâấăắêếôốơớưứ",
            '\u0302' => "aâeêiîoôuûcĉgĝhĥjĵsŝwŵyŷzẑạậẹệọộ",
            '\u0303' => "aãnñoõiĩuũvṽâẫăẵeẽêễôỗơỡưữyỹ",
            '\u0304' => "aāeēiīoōuūüǖäǟȧǡæǣǫǭöȫõȭȯȱyȳиӣуӯgḡḷḹṛṝ",
            '\u0306' => "aăeĕgğiĭoŏuŭийуўжӂаӑеӗȩḝạặ",
            '\u0307' => "cċeėgġzżaȧoȯbḃdḋfḟhḣmṁnṅpṗrṙsṡśṥšṧṣṩtṫwẇxẋyẏſẛ",
            '\u0308' => "aäeëiïoöuüyÿιϊυϋϒϔеёіїаӓәӛжӝзӟиӥоӧөӫэӭуӱчӵыӹhḧõṏūṻwẅxẍtẗ",
            '\u0309' => "aảâẩăẳeẻêểiỉoỏôổơởuủưửyỷ",
            '\u030A' => "aåuůwẘyẙ",
            '\u030B' => "oőuűуӳ",
            '\u030C' => "cčdďeělľnňrřsštťzžaǎiǐoǒuǔüǚgǧkǩʒǯjǰhȟ",
            '\u030F' => "aȁeȅiȉoȍrȑuȕѵѷ",
            '\u0311' => "aȃeȇiȋoȏrȓuȗ",
            '\u031B' => "oơuư",
            '\u0323' => "bḅdḍhḥkḳlḷmṃnṇrṛsṣtṭvṿwẉzẓaạeẹiịoọơợuụưựyỵ",
            '\u0324' => "uṳ",
            '\u0325' => "aḁ",
            '\u0326' => "sștț",
            '\u0327' => "cçgģkķlļnņrŗsştţeȩdḑhḩ",
            '\u0328' => "aąeęiįuųoǫ",
            '\u032D' => "dḓeḙlḽnṋtṱuṷ",
            '\u032E' => "hḫ",
            '\u0330' => "eḛiḭuṵ",
            '\u0331' => "bḇdḏkḵlḻnṉrṟtṯzẕhẖ",
            '\u3099' =>
                "かがきぎくぐけげこごさざしじすずせぜそぞただちぢつづてでとどはばひびふぶへべほぼうゔゝゞカガキギクグケゲコゴサザシジスズセゼソゾタダチヂツヅテデトドハバヒビフブヘベホボウヴワヷヰヸヱヹヲヺヽヾ",
            '\u309A' => "はぱひぴふぷへぺほぽハパヒピフプヘペホポ",
            _ => "",
        };
}
