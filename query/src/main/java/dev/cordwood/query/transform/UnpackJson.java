package dev.cordwood.query.transform;

import dev.cordwood.query.json.JsonScanner;
import dev.cordwood.query.value.FieldList;
import dev.cordwood.storage.bytes.Slice;
import java.util.List;

/** {@code unpack_json}. A value has fields only if it is one object, from its first byte on. */
final class UnpackJson implements Unpack.Syntax {
  private final JsonScanner scanner;

  UnpackJson(List<String> preservedKeys) {
    scanner = new JsonScanner(preservedKeys);
  }

  @Override
  public void parse(Slice text, FieldList.Visitor visitor) {
    if (JsonTemplates.startsObject(text)) {
      scanner.scan(text.bytes(), text.from(), text.to(), visitor);
    }
  }

  @Override
  public boolean worksOnTemplate(Slice template, boolean digitsInKeys) {
    return JsonTemplates.keepsShape(template, digitsInKeys);
  }
}
