package dev.outcry.tests.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Optional;

/**
 * A filesystem in a sparse file, which needs root. Filling it takes a moment, and no real space.
 */
public final class LoopDisk {
  private final Path folder;
  private final long bytes;

  /** Describes one that is as large as the free space beside this folder. */
  public LoopDisk(Path folder) {
    this.folder = folder;
    bytes = folder.getParent().toFile().getUsableSpace();
  }

  /** Mounts it on its folder until the janitor closes, or returns why that was refused. */
  public Optional<String> mount(Janitor janitor) {
    janitor.atEnd("umount --lazy " + Shell.quote(folder));
    // No space is reserved for root, and there is no journal to write everything twice.
    return Shell.failureOf(
        """
        folder=%s
        mkdir "$folder"
        truncate --size %s "$folder.img"
        mkfs.ext4 -q -m 0 -N 50000 -O ^has_journal,^resize_inode,sparse_super2 -E nodiscard "$folder.img"
        mount -o loop,noinit_itable "$folder.img" "$folder"
        """
            .formatted(Shell.quote(folder), bytes));
  }

  /** Takes all the free space. */
  public void fill() {
    // It asks for more than there is, and keeps what it got when that fails.
    Shell.run("! fallocate --length %s %s".formatted(bytes, filler()));
    assertThat(folder.toFile().getUsableSpace()).as("the space in %s", folder).isLessThan(1 << 20);
  }

  /** Gives that space back. */
  public void free() {
    Shell.run("rm " + filler());
  }

  private String filler() {
    return Shell.quote(folder.resolve("filler"));
  }
}
