package dev.cordwood.storage.block;

/** Another block's rows, with other fields. */
public interface BlockView extends Block {
  Block block();

  @Override
  default Tenant tenant() {
    return block().tenant();
  }

  @Override
  default int rows() {
    return block().rows();
  }

  @Override
  default TimeRange timeRange() {
    return block().timeRange();
  }

  @Override
  default boolean isSorted() {
    return block().isSorted();
  }

  @Override
  default long position() {
    return block().position();
  }

  @Override
  default String location() {
    return block().location();
  }
}
