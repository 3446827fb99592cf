import { useId } from "react";
import type { Glaze, Shape } from "../services/model.js";
import { drawings } from "./shapes.js";

interface PotProps {
  shape: Shape;
  glaze: Glaze;
}

/** One pot, for use inside an `<svg>`. The style sheet gives each glaze its colours. */
export function Pot({ shape, glaze, transform }: PotProps & { transform?: string }) {
  const { body, dip, rim, handle, parts, props = {} } = drawings[shape];
  const clip = useId();
  return (
    <g data-glaze={glaze} transform={transform}>
      <clipPath id={clip}>
        <path d={body} />
      </clipPath>
      <ellipse cx="104" cy="160" rx="56" ry="5" fill="#3a2a1a" opacity=".13" />
      {Object.entries(props).map(([fill, d]) => (
        <path key={fill} d={d} fill={fill} />
      ))}
      {handle && <path className="pot-handle" d={handle} />}
      {parts && <path className="pot-shade" d={parts} />}
      <g clipPath={`url(#${clip})`}>
        <path className="pot-glaze" d="M0 0h200v200H0z" />
        <path d={`M0 ${dip}q25-5 50 0t50 0 50 0 50 0V200H0z`} fill="#c9a27c" />
        <path d="M116 0q22 110-6 200h90V0z" opacity=".09" />
        <path d="M74 0q-14 110 6 200h7Q68 110 82 0z" fill="#fff" opacity=".2" />
      </g>
      {rim && <ellipse className="pot-rim" cx={rim[0]} cy={rim[1]} rx={rim[2] - 1} ry={rim[2] / 7} />}
    </g>
  );
}

/** A product picture. With no `label` it is decoration, for places where the name stands beside it. */
export function Picture({ label, ...pot }: PotProps & { label?: string }) {
  return (
    <svg
      className="picture"
      viewBox="0 0 200 200"
      data-glaze={pot.glaze}
      {...(label ? { role: "img", "aria-label": label } : { "aria-hidden": true })}
    >
      <path d="M0 150h200v50H0z" opacity=".045" />
      <Pot {...pot} />
    </svg>
  );
}
