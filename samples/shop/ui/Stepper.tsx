interface StepperProps {
  label: string;
  value: number;
  max: number;
  onChange: (value: number) => unknown;
}

/** A quantity from 1 to `max`. At either end the button stays focusable, so that the keyboard keeps its place. */
export function Stepper({ label, value, max, onChange }: StepperProps) {
  const button = (name: string, sign: string, next: number) => {
    const isAllowed = next >= 1 && (next <= max || next < value);
    return (
      <button
        type="button"
        aria-label={name}
        aria-disabled={!isAllowed}
        onClick={() => isAllowed && onChange(next)}
      >
        {sign}
      </button>
    );
  };
  return (
    <div className="stepper" role="group" aria-label={label}>
      {button("One fewer", "−", value - 1)}
      <output>{value}</output>
      {button("One more", "+", value + 1)}
    </div>
  );
}
