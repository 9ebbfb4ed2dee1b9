package dev.cordwood.query.transform;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.query.exec.QueryException;
import org.junit.jupiter.api.Test;

class UnpackTest extends Examples {
  @Test
  void unpacksJson() {
    String row =
        "{\"v\":\"{\\\"a\\\":{\\\"b\\\":1},\\\"c\\\":[1, 2],\\\"d\\\":null,\\\"e\\\":\\\"\\\"}\",\"d\":\"x\",\"e\":\"y\"}";
    turns(row, "unpack_json from v | delete v", "{'a.b':'1','c':'[1,2]','d':'x'}");
    turns(row, "unpack_json from v fields (a*, d) | delete v", "{'a.b':'1','e':'y'}");
    turns(
        row, "unpack_json from v fields (d, e) skip_empty_results | delete v", "{'d':'x','e':'y'}");
    turns(
        row,
        "unpack_json from v preserve_keys (a) result_prefix p | fields pa",
        "{\"pa\":\"{\\\"b\\\":1}\"}");
    maps(
        "unpack_json from v",
        "{\"r\":1,\"r\":2}",
        "2",
        " {\"r\":1}",
        "",
        "{\"r\":1",
        "",
        "{\"r\":\"\\u00e9\"}",
        "é");
  }

  @Test
  void unpacksLogfmt() {
    maps(
        "unpack_logfmt from v",
        " a  r=1=2 b",
        "1=2",
        "r=\"x \\\"y\\\"\" a=1",
        "x \"y\"",
        "r=\"open a=1",
        "\"open",
        "a='x'y r=1",
        "",
        "r=1 r",
        "");
    database
        .with("{'_msg':'a=1 b=1','a':'old'}", "{'_msg':'b=2','a':'old'}")
        .gives("* | unpack_logfmt | fields a, b", "{'a':'1','b':'1'}", "{'a':'old','b':'2'}")
        .gives(
            "* | unpack_logfmt keep_original_fields | fields a, b",
            "{'a':'old','b':'1'}",
            "{'a':'old','b':'2'}")
        .gives("* | unpack_logfmt if (2) fields (a, b) | fields a, b", "{'a':'old'}", "{'b':'2'}");
  }

  @Test
  void unpacksSyslog() {
    turns(
        "{'_msg':'<13>1 2026-01-05T10:00:00Z box app 7 - - hi'}",
        "unpack_syslog result_prefix s. | fields s.level, s.hostname, s.message",
        "{'s.level':'notice','s.hostname':'box','s.message':'hi'}");
    maps(
        "unpack_syslog from v offset 2h | extract 'T<r>' from timestamp",
        "Jan  5 10:00:00 box app: hi",
        "08:00:00Z",
        "",
        "");
    assertThatThrownBy(() -> database.with("{'a':'1'}").run("* | unpack_syslog offset 19h"))
        .isInstanceOf(QueryException.class)
        .hasMessageContaining("within 18h");
  }
}
