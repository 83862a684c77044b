/** The control for one parameter of a schema. */
import type { JSX } from "preact";
import { useId } from "preact/hooks";
import { describe, flagOf, type Parameter } from "../../jobs/parameters.js";
import { FileButton } from "./controls.js";
import type { Workspace } from "./workspace.js";

interface Props {
  readonly name: string;
  readonly parameter: Parameter;
  /** Empty for the default. A list of arguments has one on each line. */
  readonly value: string;
  readonly workspace: Workspace;
  /** The event at which text counts as given. */
  readonly on: "onInput" | "onChange";
  set(value: string): void;
}

/** Whether its value may be a file to read, as the word for it in the help tells. */
export function readsFiles({ type, argument, value = "", incidental, choices }: Parameter): boolean {
  return (
    type === "text" && !incidental && !choices && (argument !== undefined || /FILE|EOS|CRUST|TABLE|DIR/.test(value))
  );
}

export function isManyLines({ list, argument }: Parameter): boolean {
  return !!(list && argument);
}

export function Field({ name, parameter, value, workspace, on, set }: Props): JSX.Element {
  const id = useId();
  const { type, choices, list, argument, default: fallback } = parameter;
  const change = (event: Event): void => set((event.currentTarget as HTMLInputElement).value);
  const common = { id, name, "aria-describedby": `${id}-help` };
  const text = {
    ...common,
    value,
    placeholder: String(fallback ?? ""),
    spellcheck: false,
    autocapitalize: "off",
    [on]: change,
  } as const;
  const control = (): JSX.Element => {
    if (type === "boolean") {
      const toggle = (isOn: boolean): void => set(isOn === Boolean(fallback) ? "" : String(isOn));
      return (
        <input
          {...common}
          type="checkbox"
          checked={value === "" ? Boolean(fallback) : value === "true"}
          onChange={(event) => toggle(event.currentTarget.checked)}
        />
      );
    }
    if (!choices || list)
      return isManyLines(parameter) ? (
        <textarea {...text} rows={3} />
      ) : (
        <input {...text} type="text" list={readsFiles(parameter) ? "sources" : undefined} />
      );
    return (
      <select {...common} value={value === fallback ? "" : value} onChange={change}>
        <option value="">{fallback ?? "–"}</option>
        {[...new Set([...choices, value])]
          .filter((choice) => choice !== fallback && choice !== "")
          .map((choice) => (
            <option key={choice}>{choice}</option>
          ))}
      </select>
    );
  };
  const choose = (names: string[]): void =>
    set(isManyLines(parameter) ? [value, ...names].join("\n").trimStart() : names[0]);
  return (
    <div class={`field ${type}`}>
      <label for={id}>{argument ?? flagOf(name).slice(2)}</label>
      <div class="row">
        {control()}
        {readsFiles(parameter) && (
          <FileButton label={`Choose a file for ${name}`} take={(arrivals) => choose(workspace.add(arrivals))}>
            File…
          </FileButton>
        )}
      </div>
      <small id={`${id}-help`}>
        {describe({ ...parameter, default: undefined, choices: list ? choices : undefined }).replace(
          ', "-" for standard input',
          "",
        )}
        {isManyLines(parameter) && ". One on each line"}
      </small>
    </div>
  );
}
