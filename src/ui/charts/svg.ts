export function svgElement(
  name: string,
  attributes: Record<string, string | number>,
  ...content: (string | Node)[]
): SVGElement {
  const made = document.createElementNS('http://www.w3.org/2000/svg', name);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, String(value));
  made.append(...content);
  return made;
}
