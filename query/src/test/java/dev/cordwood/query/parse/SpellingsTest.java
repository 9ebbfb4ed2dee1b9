package dev.cordwood.query.parse;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.query.tree.Printer;
import dev.cordwood.query.tree.Query;
import dev.cordwood.query.value.Quoting;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each line gives some LogsQL and its canonical spelling. */
class SpellingsTest {
  static Stream<Object[]> filters() {
    return Queries.table(
        """
        a AND b or NOT c -(d OR e) => a b or !c !(d or e)
        (a)OR(b) ((c d)) !!e # note => a or b c d e
        and range i => "and" "range" "i"
        a-b/c $1 x:10:20 y:-5 z:=-5 => "a-b/c" "$1" x:"10:20" !y:5 z:="-5"
        f:(a or =b* or !~c or g:h) => f:a or f:=b* or !f:~c or f:"g:h"
        k8s.*:a *:b "c:"*:d "":e f:* _msg:* * => k8s.*:a *:b "c:*":d e f:* _msg:* *
        *sub* pre* I(x*) exact(y) re(z) => *sub* pre* i(x*) =y ~z
        'it\\'s' `a\\b` "\\x8c\\u00e9\\101" => "it's" "a\\\\b" "\\x8céA"
        a:> 1KiB b:<=1.2.3.4 c:>=1s d:>x e:<"y" => a:>1024 b:<=16909060 c:>=1000000000 d:>="x\\x00" e:string_range("", y)
        a:range(9007199254740993, 18446744073709551615] => a:range(9007199254740993, 18446744073709551615]
        a:range[-INF, 0x10) len_range(1_000, inf) => a:range[-inf, 16) len_range(1000, inf)
        a:ipv4_range(10.1.2.3/8) => a:ipv4_range(10.0.0.0, 10.255.255.255)
        a:ipv6_range("fd00::/112") => a:ipv6_range(fd00::, fd00::ffff)
        a:ipv6_range("0::0", "1:0:0:2:0:0:0:3") => a:ipv6_range(::, 1:0:0:2::3)
        a:ipv6_range("::1", "1:0:2:3:4:5:6:0") => a:ipv6_range(::1, 1:0:2:3:4:5:6:0)
        a:in(b, "*",) c:in(d, *) e:contains_all() => a:in(b,"*") * e:contains_all()
        a:in(b | uniq (c)) => a:in(b | uniq by (c))
        equals_common_case(AbC) => in(AbC,ABC,abC,Abc,abc)
        _stream:{a=b,c!~d or e in (f.g, h), i not_in (*),} => {a="b",c!~"d" or e=~"f\\\\.g|h","i"!~".*"}
        _time:day_range(08:00, 00:00) => _time:day_range(08:00, 24:00) offset 0s
        _time:week_range(Sat, Sun) offset -90m => _time:week_range[sunday, saturday] offset -1h30m
        options(time_offset=1d, global_filter=(a), concurrency=0,) b => options(time_offset=1d, global_filter=(a)) b
        a | b | stream_context after 2 => a b | stream_context before 0 after 2 time_window 1h
        """);
  }

  static Stream<Object[]> pipes() {
    return Queries.table(
            """
            keep a, "b*" | rm c | mv d e | cp f* as * => fields a, b* | delete c | rename d as e | copy f* as *
            head | skip 1K | where a | b:c | fields.x:y => limit 10 | offset 1000 | filter a | filter b:c | filter fields.x:y
            order (a, b desc) desc rank limit 0 => sort by (a desc, b) rank as rank
            last 3 (a) partition (b) | first => sort by (a desc) partition by (b) limit 3 | sort limit 1
            top "3" (a) | top "b" => top 3 by (a) | top 10 by (b)
            top a, hits rank | uniq b hits limit 5 => top 10 by (a, hits) hits as hitss rank as rank | uniq by (b) with hits limit 5
            (a:/24, _time:hour offset 5m, b:month) count() n => stats by (a:256, _time:1h offset 5m, b:month) count(*) as n
            sum(a) switch(case (b) x, default y, if (c) z) => stats sum(a) if (b) as x, sum(a) if (!(b or c)) as y, sum(a) if (c) as z
            eval a+b*c^2-d x, (-e^2) y, now() z => math a + b * c ^ 2 - d as x, -e ^ 2 as y, 1767608430000000000 as z
            math (2026-01-05T10:20:30Z - 1s) as t => math 1767608430000000000 - 1000000000 as t
            extract if () "&#65;< a >&copy;<*> <plain:b>" => extract if (*) "A<a>©<_> <plain:b>" from _msg
            split "," a | unpack_words drop_duplicates => split "," from a as a | unpack_words from _msg as _msg drop_duplicates
            unpack_json a fields () result_prefix p skip_empty_results => unpack_json from a result_prefix p skip_empty_results
            join on (a) rows({a:1 b="", "c":x} {}) prefix p inner => join by (a) rows({"a":"1","c":"x"},{}) inner prefix p
            len a | pack_json b | time_add -90m => len(a) as _msg | pack_json as b | time_add -1h30m at _time
            """)
        .map(row -> new Object[] {"* | " + row[0], "* | " + row[1]});
  }

  @ParameterizedTest
  @MethodSource({"filters", "pipes"})
  void printsCanonically(String text, String canonical) {
    Query query = Queries.parse(text);
    assertThat(Printer.print(query)).isEqualTo(canonical);
    Queries.assertSurvivesPrinting(query);
  }

  static Stream<Object[]> defaultNames() {
    return Queries.table(
        """
        count() => count(*)
        SUM( a ,"b c"*) => sum(a, "b c*")
        median(a) => median(a)
        quantile(0.50) => quantile(0.50)
        row_max(limit, *) => row_max("limit")
        values(a) limit 1_000 => values(a) limit 1000
        json_values() order (a desc) => json_values(*) sort by (a desc)
        count() if () => count(*) if (*)
        count() if (a:>1K OR b:range[1s,2s) c:!="x") => count(*) if (a:>1K or b:range[1s, 2s) !c:=x)
        count() if (_time:[2026Z, now) offset 1h) => count(*) if (_time:[2026Z,now) offset 1h)
        running_stats last(a) offset 2 => last(a) offset 2
        math (a+1KiB)*-2/(b/"c d") => (a + 1KiB) * -2 / (b / "c d")
        math round(now(),1e9) => round(now(), 1e9)
        """);
  }

  @ParameterizedTest
  @MethodSource("defaultNames")
  void namesResultsAsTheyWereWritten(String pipe, String name) {
    assertThat(Printer.print(Queries.parse("* | " + pipe))).endsWith(" as " + Quoting.quote(name));
  }

  @Test
  void mathOperatorsKeepTheirPrecedenceInLongChains() {
    assertThat(Queries.parse("* | math a or b xor c & d + e * f ^ g default h as r"))
        .isEqualTo(
            Queries.parse("* | math (a or (b xor (c & (d + (e * (f ^ g)))))) default h as r"));
  }
}
