package dev.cordwood.query.transform;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FieldPipesTest extends Examples {
  @Test
  void copiesAndRenamesInTurn() {
    String row = "{'a':'1','p.x':'2','p.y':'3'}";
    turns(row, "copy a b, b c | delete p*", "{'a':'1','b':'1','c':'1'}");
    turns(row, "rename a b, b c, p.* q.*", "{'c':'1','q.x':'2','q.y':'3'}");
    turns(row, "rename a a, p.* *", "{'a':'1','x':'2','y':'3'}");
    turns(row, "rename p.* r, a s*", "{'r':'3','s*':'1'}");
    turns(row, "copy nope a, nope* p.x", "{'p.y':'3'}");
    turns("{'a':'1','aa':'2'}", "rename a* aa*", "{'aa':'1','aaa':'2'}");
    turns("{'a':'1'}", "rename a* *", "{'_msg':'1'}");
  }

  @Test
  void dropsRowsAndFieldsThatAreEmpty() {
    database
        .with("{'a':'1'}", "{'c':'2'}", "{'a':'3'}")
        .gives("* | fields a, b | drop_empty_fields", "{'a':'1'}", "{'a':'3'}")
        .gives(
            "* | fields a, b | drop_empty_fields | pack_logfmt | fields _msg",
            "{'_msg':'a=1'}",
            "{'_msg':'a=3'}");
  }

  @Test
  void measures() {
    maps("len(v) r", "", "0", "é!", "3", "1.50", "4");
    maps("hash(v) r", "", "1929880503118233", "abc", "7930733036767641");
    maps("json_array_len(v) r", "[1,[2,3],{}]", "3", "[]", "0", "[1,", "0", "text", "0");
  }

  @Test
  void addsToTimes() {
    maps(
        "copy v r | time_add 90m at r",
        "2026-01-31T23:00:00.500Z",
        "2026-02-01T00:30:00.5Z",
        "",
        "");
    maps(
        "copy v r | time_add -1h at r",
        "2026-01-05T10:00:00+02:00",
        "2026-01-05T07:00:00Z",
        "soon",
        "soon");
    database
        .with("{'_time':'2026-01-05T10:00:00Z'}")
        .gives("* | time_add 1d | fields _time", "{'_time':'2026-01-06T10:00:00Z'}");
  }

  @Test
  void packs() {
    maps("pack_json fields (v, nope) r", "a\"<'\n", "{\"v\":\"a\\\"\\u003c\\u0027\\n\"}", "", "{}");
    maps("pack_logfmt fields (v) r", "a=b", "v=a=b", "a b", "v=\"a b\"", "", "");
    turns(
        "{'b':'1','a':'2'}",
        "fields b, nope, a | pack_logfmt | fields _msg",
        "{'_msg':'b=1 nope= a=2'}");
    turns("{'a':'1','b':'2'}", "math 3 a | pack_logfmt | fields _msg", "{'_msg':'b=2 a=3'}");
    turns(
        "{'a':'1','b':'2'}",
        "replace (1, 3) at a | pack_logfmt | fields _msg",
        "{'_msg':'a=3 b=2'}");
  }

  @Test
  void setsStreamFields() {
    database
        .with("{'z':'1','a':'x'}", "{'z':'2'}")
        .gives(
            "* | set_stream_fields z, a | fields _stream*",
            "{\"_stream\":\"{a=\\\"x\\\",z=\\\"1\\\"}\"}",
            "{\"_stream\":\"{z=\\\"2\\\"}\"}")
        .gives(
            "* | set_stream_fields if (z:2) z | len(_stream_id) n | n:48 | fields _stream, z",
            "{'_stream':'{}','z':'1'}");
  }

  @Test
  void unrolls() {
    turns(
        "{'a':'[1,2]','b':'[[3]]','c':'k'}",
        "unroll (a, b)",
        "{'a':'1','b':'[3]','c':'k'}",
        "{'a':'2','c':'k'}");
    turns("{'a':'no','c':'k'}", "unroll a", "{'c':'k'}");
    database
        .with("{'a':'[1,2]','k':'y'}", "{'a':'[3,4]'}")
        .gives("* | unroll if (k:y) a | fields a", "{'a':'1'}", "{'a':'2'}", "{'a':'[3,4]'}");
  }

  @Test
  void unrollsAnArrayThatIsLongerThanABatch() {
    List<String> items = IntStream.range(0, 70_000).mapToObj(Integer::toString).toList();
    assertThat(
            database
                .with(List.of(Map.of("a", items.toString())))
                .values("* | unroll a | fields a", "a"))
        .isEqualTo(items);
  }
}
