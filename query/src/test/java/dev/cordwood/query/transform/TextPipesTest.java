package dev.cordwood.query.transform;

import org.junit.jupiter.api.Test;

class TextPipesTest extends Examples {
  @Test
  void collapsesNumbers() {
    maps(
        "copy v r | collapse_nums at r",
        "took 15ms, -7.5",
        "took <N>ms, -<N>.<N>",
        "cafe bad 0x1f2e 1a2 fade1",
        "<N> bad 0x<N> 1a2 fade1",
        "v2 utf8 4cores é9",
        "v<N> utf8 4cores é<N>");
    maps(
        "copy v r | collapse_nums at r prettify",
        "2edfed59-3e98-4073-bbb2-28d321ca71a7 10.0.0.1:80",
        "<UUID> <IP4>:<N>",
        "2026-01-09T08:00:00.5+02:00 2026/01/09, 08:00:00,5",
        "<DATETIME> <DATE>, <TIME>");
  }

  @Test
  void decolorizes() {
    maps(
        "copy v r | decolorize r",
        "\u001b[1;31mred\u001b[0m!",
        "red!",
        "cut\u001b[3",
        "cut",
        "\u001bc",
        "\u001bc");
  }

  @Test
  void splits() {
    maps("split ', ' v r", "a, , \"", "[\"a\",\"\",\"\\\"\"]", "", "[\"\"]");
    maps("split '' v r", "aé", "[\"a\",\"é\"]", "", "[]");
    maps("unpack_words v r", "é_1, a-a", "[\"é_1\",\"a\",\"a\"]", "...", "[]");
    maps("unpack_words v r drop_duplicates", "a b a", "[\"a\",\"b\"]", "b", "[\"b\"]");
  }

  @Test
  void replaces() {
    maps("copy v r | replace (aa, b) at r limit 2", "aaaaaaa", "bbaaa", "x", "x");
    maps("copy v r | replace ('', b) at r", "a", "a");
    maps("copy v r | replace if (v:x) (a, b) at r", "x a", "x b", "y a", "y a");
    maps("copy v r | replace_regexp ('X*', '-') at r", "aXb", "-a-b-", "", "");
    maps(
        "copy v r | replace_regexp ('(?P<n>a)(z)?', '$n|${1}x|$1x|$2|$$1|${1|$') at r limit 1",
        "aa", "a|ax|||$1|${1|$a");
  }

  @Test
  void formats() {
    maps("format '&lt;<v><_><nope>!' as r", "a", "<a!", "", "<!");
    converts("q", "a\"<", "\"a\\\"\\u003c\"", "", "\"\"");
    converts("uc", "éßa", "ÉßA");
    converts("lc", "ÉA", "éa");
    converts("urlencode", "a b~é-", "a+b%7E%C3%A9-");
    converts("urldecode", "a+%41%zz%4", "a A%zz%4");
    converts("hexencode", "Jé", "4AC3A9");
    converts("hexdecode", "4azz414", "JzzA4");
    converts("base64encode", "a", "YQ==");
    converts(
        "base64decode", "YQ==", "a", "YW\nJj", "abc", "YQ", "YQ", "Y===", "Y===", "====", "====");
    converts(
        "hexnumencode",
        "18446744073709551615",
        "FFFFFFFFFFFFFFFF",
        "18446744073709551616",
        "18446744073709551616",
        "1_0",
        "000000000000000A");
    converts("hexnumdecode", "ffffffffffffffff", "18446744073709551615", "1F", "31", "0x1", "0x1");
    converts(
        "time",
        "1767607200.5",
        "2026-01-05T10:00:00.5Z",
        "1767607200123",
        "2026-01-05T10:00:00.123Z",
        "x",
        "x");
    converts("duration", "-90000000000", "-1m30s", "60500000000", "1m500ms", "1.5", "1.5");
    converts("duration_seconds", "1m1.5s", "61.5", "7", "7");
    converts("ipv4", "167772161", "10.0.0.1", "4294967296", "4294967296");
  }

  @Test
  void overwritesOnlyAsAsked() {
    database
        .with("{'id':'1','v':'new','r':'old'}", "{'id':'2','r':'old'}", "{'id':'3','v':'new'}")
        .gives("* | format '<v>' as r | fields r", "{'r':'new'}", "{}", "{'r':'new'}")
        .gives(
            "* | format '<v>' as r keep_original_fields | format '<id><r>' | fields _msg",
            "{'_msg':'1old'}",
            "{'_msg':'2old'}",
            "{'_msg':'3new'}")
        .gives(
            "* | format '<v>' as r skip_empty_results | format '<id><r>' | fields _msg",
            "{'_msg':'1new'}",
            "{'_msg':'2old'}",
            "{'_msg':'3new'}")
        .gives("* | format if (id:2) x as r | fields r", "{'r':'old'}", "{'r':'x'}", "{}");
  }

  @Test
  void extracts() {
    maps(
        "extract 'a=<r> b' from v",
        "x a=1 2 b",
        "1 2",
        "a=1",
        "",
        "a=\"x\\\" b\" b",
        "x\" b",
        "a='q'z",
        "q",
        "a=\"x b",
        "\"x");
    maps("extract '<_>,<plain:r>' from v", "\"a,b\",\"c\"", "\"c\"", "\"a\"x,c", "");
    turns("{'_msg':'1-2','b':'old'}", "extract '<a>-<b>;' | delete _msg", "{'a':'1'}");
    turns(
        "{'_msg':'1-2','b':'old'}",
        "extract '<a>-<b>;' skip_empty_results | delete _msg",
        "{'a':'1','b':'old'}");
    turns("{'_msg':'1-2'}", "extract '<_msg>-<b>'", "{'_msg':'1','b':'2'}");
    maps(
        "extract_regexp 'id=(?P<r>[0-9]+)|none' from v",
        "x id=12 id=3",
        "12",
        "none",
        "",
        "other",
        "");
  }

  private void converts(String conversion, String... valuesAndResults) {
    maps("format '<" + conversion + ":v>' as r", valuesAndResults);
  }
}
