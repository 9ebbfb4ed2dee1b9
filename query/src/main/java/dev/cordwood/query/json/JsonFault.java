package dev.cordwood.query.json;

/** Why a text could not be read as JSON. */
public enum JsonFault {
  NONE("no fault"),
  NOT_AN_OBJECT("expected a JSON object, which starts with {"),
  CUT_OFF("the JSON ends too early"),
  NO_KEY("expected a key in double quotes"),
  NO_COLON("expected a colon after the key"),
  NO_VALUE("expected a value"),
  NO_SEPARATOR("expected a comma or a closing bracket"),
  TRAILING_TEXT("unexpected text after the JSON"),
  TOO_DEEP("the JSON is nested too deeply"),
  TOO_MANY_FIELDS("the object has too many fields");

  private final String description;

  JsonFault(String description) {
    this.description = description;
  }

  public String description() {
    return description;
  }
}
