// A plug-in. It is built by itself and imports no code of the shop: it only fills a slot whose name it knows.
import { useId } from "react";
import { useSelector } from "react-redux";
import { assets, inject, Modulist, useActions, type ModuleWith } from "redux-modulist";

const advice = new Map([
  ["Washing", "The glaze is safe in a dishwasher. Let the bare clay foot dry before you put it away."],
  ["Heat", "It can go in an oven or a microwave. Warm it slowly: a sudden change can crack stoneware."],
  ["Marks", "Grey lines from cutlery are not scratches. They rub off with a paste of baking soda."],
]);

const model = Modulist.model({ initialState: { topic: "Washing" } });

function CareGuide({ care }: { care: ModuleWith<typeof model> }) {
  const topic = useSelector(care.selectors.topic);
  const { setTopic } = useActions(care);
  const heading = useId();
  return (
    <section className="card stack" aria-labelledby={heading}>
      <h2 id={heading}>Care guide</h2>
      <div className="product-actions">
        {[...advice.keys()].map((name) => (
          <button
            key={name}
            className={name === topic ? "button small" : "button small quiet"}
            aria-pressed={name === topic}
            onClick={() => setTopic(name)}
          >
            {name}
          </button>
        ))}
      </div>
      <p aria-live="polite">{advice.get(topic)}</p>
    </section>
  );
}

export default inject([], () =>
  Modulist(
    {
      name: "plugin.care",
      model,
      assets: (Module) => ({ define: { "product.care.section": () => <CareGuide care={Module} /> } }),
    },
    [assets],
  ),
);
