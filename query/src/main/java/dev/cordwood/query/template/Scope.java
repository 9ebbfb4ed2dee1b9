package dev.cordwood.query.template;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Resolves names while a template is parsed, and notes which it uses. */
final class Scope {
  private record Binding(String name, int slot) {}

  /** Where the dot is kept inside {@code with} and {@code range}; elsewhere it is the root. */
  private static final String DOT = ".";

  private final Functions functions;
  private final List<Binding> bindings = new ArrayList<>();
  private final Set<String> labelsRead = new HashSet<>();
  private final Set<String> functionsCalled = new HashSet<>();
  private int wholeRootUses;
  private int slotCount;

  Scope(Functions functions) {
    this.functions = functions;
  }

  int newSlot() {
    return slotCount++;
  }

  int declare(String name) {
    bindings.add(new Binding(name, slotCount));
    return newSlot();
  }

  int declareDot() {
    return declare(DOT);
  }

  int mark() {
    return bindings.size();
  }

  void forgetSince(int mark) {
    bindings.subList(mark, bindings.size()).clear();
  }

  private int find(String name) {
    for (Binding binding : bindings.reversed()) {
      if (binding.name.equals(name)) {
        return binding.slot;
      }
    }
    return -1;
  }

  int slotOf(Token variable) {
    int slot = find(variable.text());
    if (slot < 0) {
      throw variable.error("undefined variable " + TemplateException.quote(variable.text()));
    }
    return slot;
  }

  Expression dot() {
    int slot = find(DOT);
    return slot < 0 ? root() : new Expression.Variable(slot);
  }

  Expression root() {
    wholeRootUses++;
    return new Expression.Root();
  }

  /** Narrows a use of {@link #root} to one label. */
  Expression labelOfRoot(String name) {
    wholeRootUses--;
    labelsRead.add(name);
    return new Expression.Label(name);
  }

  TemplateFunction function(Token name) {
    TemplateFunction function = functions.find(name.text());
    if (function == null) {
      throw name.error("unknown function " + TemplateException.quote(name.text()));
    }
    functionsCalled.add(name.text());
    return function;
  }

  int slotCount() {
    return slotCount;
  }

  @Nullable Set<String> labelsRead() {
    return wholeRootUses > 0 ? null : Set.copyOf(labelsRead);
  }

  Set<String> functionsCalled() {
    return Set.copyOf(functionsCalled);
  }
}
