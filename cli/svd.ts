import { writeWholeFile } from '../toolchain/files';
import { svdText } from '../toolchain/svd';

export function svd({ output }: { readonly output?: string }): void {
  if (output === undefined) process.stdout.write(svdText());
  else writeWholeFile(output, svdText());
}
