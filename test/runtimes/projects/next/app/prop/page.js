import { CompositeKey } from 'canonkey';
import { Shown } from './shown.js';

export default function Page() {
  return <Shown value={CompositeKey.from({ id: 7 })} />;
}
