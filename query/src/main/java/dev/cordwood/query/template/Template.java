package dev.cordwood.query.template;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/** A parsed template. It is immutable, and safe to share between threads. */
public final class Template {
  /** A log row. Its labels are the template's dot. */
  public interface Data {
    /** The label's value, or "" if it is absent. */
    String label(String name);

    /** Asked for only when the template uses the dot as a whole. */
    SortedMap<String, String> labels();

    String line();

    /** Nanoseconds since the epoch. */
    long timestamp();
  }

  private final String text;
  private final List<String> predeclared;
  private final Statement body;
  private final int slotCount;
  private final @Nullable Set<String> labelsRead;
  private final Set<String> functionsCalled;

  private Template(String text, Functions functions, List<String> variables) {
    this.text = text;
    predeclared = variables.stream().map(name -> name.startsWith("$") ? name : "$" + name).toList();
    Scope scope = new Scope(functions);
    predeclared.forEach(scope::declare);
    body = new StatementParser(new Tokens(Lexer.split(text)), scope).parse();
    slotCount = scope.slotCount();
    labelsRead = scope.labelsRead();
    functionsCalled = scope.functionsCalled();
  }

  /** Throws {@link TemplateException} if the text is malformed. */
  public static Template parse(String text, Functions functions) {
    return parse(text, functions, List.of());
  }

  /** Likewise, with variables that exist from the start, named with or without their {@code $}. */
  public static Template parse(String text, Functions functions, List<String> variables) {
    return new Template(text, functions, variables);
  }

  /** Throws {@link TemplateException} if the template fails on this row. */
  public String render(Data data) {
    return run(new Rendering(data, slotCount));
  }

  /** Renders maps, lists, strings and numbers. A key that a map lacks reads as "". */
  public String render(Object dot, Map<String, Object> variables) {
    Rendering rendering = new Rendering(Values.of(dot), slotCount);
    for (int slot = 0; slot < predeclared.size(); slot++) {
      String name = predeclared.get(slot);
      Object value = variables.get(name);
      rendering.set(slot, Values.of(value != null ? value : variables.get(name.substring(1))));
    }
    return run(rendering);
  }

  private String run(Rendering rendering) {
    BoundedText out = new BoundedText();
    body.run(rendering, out);
    return out.toString();
  }

  /** The labels that the template may read, or null if it may read any. */
  public @Nullable Set<String> labelsRead() {
    return labelsRead;
  }

  public boolean readsLine() {
    return functionsCalled.contains(Functions.LINE);
  }

  public boolean readsTime() {
    return functionsCalled.contains(Functions.TIMESTAMP);
  }

  /** Whether the same data always gives the same text. */
  public boolean isPure() {
    return !functionsCalled.contains(Functions.NOW);
  }

  @Override
  public String toString() {
    return text;
  }
}
