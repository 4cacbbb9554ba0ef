'use client';

export const Shown = ({ value }) => <p>{`${typeof value} ${value}`}</p>;
