/** The report of a job, with everything that can be downloaded. */

import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { baseName, encodeZip } from "../../../../io/formats/index.js";
import type { Figure } from "../../../../io/plots/index.js";
import type { JobView } from "../../worker/job.js";
import { DownloadButton, Failure, FigureButtons, Remarks } from "../controls.js";
import { exportSvg } from "../downloads.js";
import { forPage } from "../messages.js";
import { Legend, PanelView } from "../panel-view.js";

const TABLE_FORMATS = { csv: "CSV", json: "JSON", h5: "HDF5", npy: "NumPy" };
/** More are offered in one zip. */
const MOST_FILES = 8;

/** Panels that share their axes cannot flow, and are shown as one picture. */
function Picture({ figure }: { figure: Figure }): JSX.Element {
  const [address, setAddress] = useState<string>();
  useEffect(() => {
    const made = exportSvg(figure).then(URL.createObjectURL);
    void made.then(setAddress);
    return () => void made.then(URL.revokeObjectURL);
  }, [figure]);
  return <img class="picture" src={address} alt={figure.title} />;
}

function FigureView({ name, figure }: { name: string; figure: Figure }): JSX.Element {
  return (
    <figure>
      <figcaption class="bar">
        <h3>{figure.title}</h3>
        <FigureButtons name={name} figure={() => figure} />
      </figcaption>
      {figure.corner ? (
        <Picture figure={figure} />
      ) : (
        <>
          <Legend panels={figure.panels} />
          <div class={figure.panels.length % 3 === 0 ? "panels" : "panels pairs"}>
            {figure.panels.map((panel, i) => (
              <PanelView key={i} panel={panel} />
            ))}
          </div>
        </>
      )}
    </figure>
  );
}

async function packFiles(files: JobView["written"]): Promise<Blob> {
  const entries = await Promise.all(
    [...files].map(async ([path, blob]) => [path, new Uint8Array(await blob.arrayBuffer())] as const),
  );
  return new Blob([(await encodeZip(entries)) as BlobPart]);
}

export function ReportView({
  name,
  view,
  save,
}: {
  name: string;
  view: JobView;
  save(extension: string): Promise<Blob>;
}): JSX.Element {
  const { written } = view;
  return (
    <>
      <div class="bar">
        {Object.entries(view.hasTable ? TABLE_FORMATS : { json: "JSON" }).map(([extension, word]) => (
          <DownloadButton key={extension} name={`${name}.${extension}`} make={() => save(extension)}>
            {word}
          </DownloadButton>
        ))}
        {!written.has("output.txt") && (
          <DownloadButton name={`${name}.txt`} make={() => new Blob([view.text])}>
            Text
          </DownloadButton>
        )}
        {[...(written.size <= MOST_FILES ? written : [])].map(([path, blob]) => (
          <DownloadButton key={path} name={baseName(path)} make={() => blob}>
            {path}
          </DownloadButton>
        ))}
        {written.size > 1 && (
          <DownloadButton name={`${name}.zip`} make={() => packFiles(written)}>
            All {written.size} files
          </DownloadButton>
        )}
      </div>
      <Failure text={view.failed ? "A part of this run failed, as the report says." : undefined} />
      <Remarks kind="warning" texts={view.warnings} />
      <Remarks kind="note" texts={view.notes} />
      {view.figures.slice(0, 1).map((figure) => (
        <FigureView key={name} name={name} figure={figure} />
      ))}
      <pre class="report">{forPage(view.text)}</pre>
      {view.figures.slice(1).map((figure, i) => (
        <FigureView key={i} name={`${name}-${i + 2}`} figure={figure} />
      ))}
    </>
  );
}
