package dev.cordwood.query.exec;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class MemoryBudgetTest {
  @Test
  void aRefusalGivesSmallSizesInSmallUnits() {
    MemoryBudget budget = new MemoryBudget(2 << 20);
    budget.reserve("join").resize(2 << 20);
    assertThatThrownBy(() -> budget.reserve("uniq").resize(5 << 10))
        .hasMessageContaining("uniq needs at least 5 KB of memory")
        .hasMessageContaining("may use 2 MB, of which 2 MB are taken");
    assertThatThrownBy(() -> budget.reserve("uniq").resize(80))
        .hasMessageContaining("at least 80 bytes");
  }
}
