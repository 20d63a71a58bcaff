// Break the title of `plot` into lines that fit its width. Bokeh cuts a long one off.
const [LINE_HEIGHT, MARGIN] = [14, 10]; // in pixels
const title = plot.title;
if (title.text !== title.wrappedText) title.wholeText = title.text;
const width = Bokeh.index.find_one(plot)?.frame.bbox.width;
if (!width) return;
const ruler = document.createElement("canvas").getContext("2d");
ruler.font = "12px helvetica";
const lines = [];
for (const paragraph of title.wholeText.split("\n")) {
  const [first, ...others] = paragraph.split(/(?<!=) (?!=)/);
  lines.push(first);
  for (const word of others) {
    const longer = `${lines.at(-1)} ${word}`;
    if (ruler.measureText(longer).width <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
}
const [before, wrapped] = [title.text, lines.join("\n")];
// Later, since Bokeh would not make room for another line while it is laying the plot out.
setTimeout(() => {
  if (title.text !== before || wrapped === before) return;
  title.wrappedText = wrapped;
  title.setv({ text: wrapped }, { sync: false });
  plot.setv({ min_border_top: LINE_HEIGHT * lines.length + MARGIN }, { sync: false });
  Bokeh.index.find_one(plot)?.invalidate_layout();
});
