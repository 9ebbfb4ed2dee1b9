package dev.cordwood.query.template;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.gotext.ByteSizes;
import dev.cordwood.storage.bytes.ByteBuilder;
import java.net.URLEncoder;
import java.util.Base64;
import java.util.HexFormat;
import java.util.function.IntFunction;

/** Functions that escape text, or read what is written in it. */
final class EncodingFunctions {
  private static final HexFormat HEX = HexFormat.of().withUpperCase();

  private EncodingFunctions() {}

  static void addTo(Functions.Builder table) {
    table.addVariadic("html", 0, in -> escape(in, EncodingFunctions::forHtml));
    table.addVariadic("js", 0, in -> escape(in, EncodingFunctions::forJavaScript));
    table.addVariadic("urlquery", 0, in -> urlEncode(BuiltIns.print(in, Values::printable)));
    table.add("urlencode", 1, in -> urlEncode(in.string(0)));
    table.add("urldecode", 1, in -> urlDecode(in.string(0)));
    table.add("b64enc", 1, in -> Base64.getEncoder().encodeToString(in.string(0).getBytes(UTF_8)));
    table.add("b64dec", 1, in -> base64Decode(in.string(0)));
    table.add("fromJson", 1, in -> JsonValues.read(in.string(0), in.rendering()));
    table.add("bytes", 1, in -> size(in.string(0)));
  }

  private static String escape(Arguments in, IntFunction<String> escape) {
    BoundedText out = new BoundedText();
    BuiltIns.print(in, Values::printable).codePoints().forEach(c -> out.add(escape.apply(c)));
    return out.toString();
  }

  private static String forHtml(int c) {
    return switch (c) {
      case 0 -> "\ufffd";
      case '"', '\'' -> "&#" + c + ";";
      case '&' -> "&amp;";
      case '<' -> "&lt;";
      case '>' -> "&gt;";
      default -> Character.toString(c);
    };
  }

  private static String forJavaScript(int c) {
    if (c == '\\' || c == '\'' || c == '"') {
      return "\\" + (char) c;
    }
    boolean safe = "<>&=".indexOf(c) < 0 && (c == 0x7f || Literals.isPrintable(c));
    return safe
        ? Character.toString(c)
        : "\\u" + HEX.toHexDigits(c, c > 0xfffff ? 6 : c > 0xffff ? 5 : 4);
  }

  private static String urlEncode(String text) {
    return URLEncoder.encode(text, UTF_8).replace("*", "%2A").replace("%7E", "~");
  }

  private static String urlDecode(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    ByteBuilder out = new ByteBuilder(bytes.length);
    for (int at = 0; at < bytes.length; at += bytes[at] == '%' ? 3 : 1) {
      if (bytes[at] != '%') {
        out.append(bytes[at] == '+' ? ' ' : bytes[at]);
      } else if (at + 2 < bytes.length
          && HexFormat.isHexDigit(bytes[at + 1])
          && HexFormat.isHexDigit(bytes[at + 2])) {
        out.append(
            HexFormat.fromHexDigit(bytes[at + 1]) * 16 + HexFormat.fromHexDigit(bytes[at + 2]));
      } else {
        throw new TemplateException("malformed URL escape in " + TemplateException.quote(text));
      }
    }
    return out.toString();
  }

  /** As in Loki, malformed input does not fail the template: the complaint is the result. */
  private static String base64Decode(String text) {
    try {
      String joined = text.replace("\n", "").replace("\r", "");
      return new String(
          Base64.getDecoder().decode(joined + "=".repeat(-joined.length() & 3)), UTF_8);
    } catch (IllegalArgumentException e) {
      long at =
          text.chars()
              .takeWhile(c -> c < 128 && (Character.isLetterOrDigit(c) || "+/\r\n".indexOf(c) >= 0))
              .count();
      return "illegal base64 data at input byte " + at;
    }
  }

  private static double size(String text) {
    Double size = ByteSizes.parse(text);
    if (size == null) {
      throw new TemplateException(TemplateException.quote(text) + " is not a size");
    }
    return size;
  }
}
