package dev.outcry.cli;

import dev.outcry.backtest.host.StrategyException;
import dev.outcry.binance.BinanceException;
import dev.outcry.client.OutcryException;
import dev.outcry.replay.print.OutputClosedException;
import dev.outcry.replay.rows.UnreadableInputException;
import dev.outcry.runtime.FatalException;
import dev.outcry.server.process.ListenGuard;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import picocli.CommandLine;
import picocli.CommandLine.IExecutionExceptionHandler;
import picocli.CommandLine.IParameterExceptionHandler;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns what a command throws into one line and an exit status. Only a bug gets a stack trace. */
record ErrorLines(EnvironmentDefaults defaults)
    implements IParameterExceptionHandler, IExecutionExceptionHandler {

  @Override
  public int handleParseException(ParameterException mistake, String[] arguments) {
    CommandLine command = mistake.getCommandLine();
    String message = String.valueOf(mistake.getMessage());
    if (mistake.getArgSpec() instanceof OptionSpec option
        && defaults.defaultValue(option) != null) {
      message += ", from " + EnvironmentDefaults.variable(option);
    }
    String hint = "see '" + command.getCommandSpec().qualifiedName() + " --help'";
    if (mistake instanceof UnmatchedArgumentException unmatched) {
      if (command.getParent() == null && !unmatched.isUnknownOption()) {
        message = "Unknown command: '" + unmatched.getUnmatched().get(0) + "'";
      }
      List<String> alike = unmatched.getSuggestions();
      hint = alike.isEmpty() ? hint : "did you mean " + alike.get(0) + "?";
    }
    print(command, message + " (" + hint + ")");
    return Failure.WRONG_USAGE;
  }

  @Override
  public int handleExecutionException(Exception thrown, CommandLine command, ParseResult parsed) {
    Throwable cause = thrown;
    while ((cause instanceof CompletionException || cause instanceof ExecutionException)
        && cause.getCause() != null) {
      cause = cause.getCause();
    }
    if (cause instanceof Failure
        || cause instanceof FatalException
        || cause instanceof OutcryException
        || cause instanceof StrategyException
        || cause instanceof OutputClosedException
        || cause instanceof BinanceException
        || cause instanceof UnreadableInputException) {
      print(command, String.valueOf(cause.getMessage()));
    } else {
      print(command, "internal error: " + cause);
      cause.printStackTrace(command.getErr());
    }
    if (cause instanceof UnreadableInputException || cause instanceof ListenGuard.Refusal) {
      return Failure.WRONG_USAGE;
    }
    return cause instanceof Failure failure ? failure.exitStatus() : Failure.FAILED;
  }

  /** Messages quote users' text, which must not break the line or steer the terminal. */
  private static void print(CommandLine command, String message) {
    command.getOut().flush();
    String line = message.replaceAll("\\R+", " ").replaceAll("[\\p{Cc}\\p{Cf}]", "?");
    // An API key typed in the wrong place is cut down to its id.
    command.getErr().println("outcry: " + line.replaceAll("(outcry_[0-9a-f]{20}_)\\w+", "$1..."));
  }
}
