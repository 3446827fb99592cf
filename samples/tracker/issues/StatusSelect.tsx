import { statuses, type Status } from "../types.js";

interface Props {
  label: string;
  value: Status;
  onChange: (status: Status) => unknown;
}

export function StatusSelect({ label, value, onChange }: Props) {
  return (
    <select
      aria-label={label}
      className={`status ${value}`}
      value={value}
      onChange={({ target }) => onChange(statuses[target.selectedIndex] ?? value)}
    >
      {statuses.map((status) => (
        <option key={status}>{status}</option>
      ))}
    </select>
  );
}
