package dev.outcry.cli;

import java.io.PrintWriter;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** Gives a command the standard output and standard error of this run. */
public abstract class Subcommand {
  @Spec protected CommandSpec spec;

  protected Subcommand() {}

  protected final PrintWriter out() {
    return spec.commandLine().getOut();
  }

  protected final PrintWriter err() {
    return spec.commandLine().getErr();
  }
}
